(** The equilibrium in the terms of the appendix: lambda p = F R p, the series (A.3), and the spectrum of F R.

    With the weights 1 / C(N, i) the matrix B is self-adjoint, and one identity shows that both I - u S and
    lambda - R - mu S are positive. *)

From CrowKimura Require Export Spectral.

Section Pairing.
  Context {N : Z} (HN : (1 <= N)%Z).
  Local Notation B := (matrix_B N).

  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).

  Definition pairing (x y : Z -> R) : R := sum (fun i => x i * y i / choose N i) 0 N.
  Definition conductance (i : Z) : R := IZR (i + 1) / IZR N / choose N i.

  Lemma pairing_linear a b x y v w :
    (forall i, (0 <= i <= N)%Z -> y i = a * v i + b * w i) -> pairing x y = a * pairing x v + b * pairing x w.
  Proof. intros H. apply sum_linear. intros i Hi. rewrite H by easy. unfold Rdiv. ring. Qed.

  Lemma pairing_ext x y v w : (forall i, (0 <= i <= N)%Z -> x i * y i = v i * w i) -> pairing x y = pairing v w.
  Proof. intros H. apply sum_ext. intros i Hi. now rewrite H. Qed.

  Lemma pairing_term x y k :
    (forall i, (0 <= i <= N)%Z -> 0 <= x i * y i) -> (0 <= k <= N)%Z -> 0 <= x k * y k / choose N k <= pairing x y.
  Proof.
    intros H Hk. assert (forall i, (0 <= i <= N)%Z -> 0 <= x i * y i / choose N i).
    { intros i Hi. apply Rmult_le_pos; auto using Rlt_le, Rinv_0_lt_compat, binomial_pos. }
    split; [auto | now apply (sum_term_le (fun i => x i * y i / choose N i))].
  Qed.

  Lemma pairing_B x y :
    pairing x (acts N B y) = sum (fun i => conductance i * (x (i + 1)%Z * y i + x i * y (i + 1)%Z)) 0 (N - 1).
  Proof.
    unfold pairing. rewrite (sum_linear 1 1 _
      (fun i => if (0 <? i)%Z then x i * IZR (N - i + 1) / IZR N * y (i - 1)%Z / choose N i else 0)
      (fun i => if (i <? N)%Z then conductance i * x i * y (i + 1)%Z else 0))
      by (intros; rewrite acts_B by easy; unfold conductance, Rdiv; compare_classes; ring).
    rewrite sum_first, (sum_last _ 0 N), Z.ltb_irrefl, Z.ltb_irrefl, Rplus_0_l, Rplus_0_r by lia.
    replace (sum _ (0 + 1) N) with (sum (fun i => conductance i * x (i + 1)%Z * y i) 0 (N - 1)).
    - symmetry. apply sum_linear. intros i Hi. compare_classes. ring.
    - symmetry. replace (sum _ (0 + 1) N) with (sum (fun i => x i * IZR (N - i + 1) / IZR N * y (i - 1)%Z / choose N i)
        (0 + 1) (N - 1 + 1))
        by (rewrite Z.sub_add; apply sum_ext; intros; now compare_classes). rewrite sum_shifted.
      apply sum_ext. intros i Hi. compare_classes. rewrite Z.add_simpl_r. unfold conductance.
      replace (IZR (N - (i + 1) + 1)) with (IZR (i + 1) * choose N (i + 1) / choose N i);
        [|rewrite binomial_next; push_IZR];
        generalize (binomial_pos N i ltac:(lia)) (binomial_pos N (i + 1) ltac:(lia)); intros; field; lra.
  Qed.

  Lemma pairing_B_symmetric x y : pairing x (acts N B y) = pairing y (acts N B x).
  Proof. rewrite !pairing_B. apply sum_ext. intros. ring. Qed.

  (** If B q = d q with q positive, then d - B is positive, and vanishes only on the multiples of q. *)
  Lemma ground_state q d x :
    (forall i, (0 <= i <= N)%Z -> 0 < q i /\ acts N B q i = d i * q i) ->
    let excess := pairing x (fun i => d i * x i) - pairing x (acts N B x) in
    0 <= excess /\ (excess = 0 -> forall i, (0 <= i <= N)%Z -> x i = x 0%Z / q 0%Z * q i).
  Proof.
    intros H excess. assert (Hq : forall i, (0 <= i <= N)%Z -> 0 < q i) by apply H.
    set (weight i := conductance i * (q i * q (i + 1)%Z)).
    set (term i := weight i * (x (i + 1)%Z / q (i + 1)%Z - x i / q i)²).
    assert (weight_pos : forall i, (0 <= i <= N - 1)%Z -> 0 < weight i).
    { intros i Hi. repeat apply Rmult_lt_0_compat; try apply Rinv_0_lt_compat;
        (apply Hq || apply IZR_lt || apply binomial_pos); lia. }
    assert (nonneg : forall i, (0 <= i <= N - 1)%Z -> 0 <= term i).
    { intros i Hi. apply Rmult_le_pos; auto using Rlt_le, Rle_0_sqr. }
    assert (excess = sum term 0 (N - 1)) as ->.
    { unfold excess. rewrite (pairing_ext x _ (fun i => x i * x i / q i) (acts N B q)), !pairing_B.
      - assert (minus : forall a b, a - b = 1 * a + -1 * b) by (intros; ring). rewrite minus. symmetry.
        apply sum_linear.
        intros i Hi. generalize (Hq i ltac:(lia)) (Hq (i + 1)%Z ltac:(lia)). unfold term, weight, Rsqr. intros. field.
        lra.
      - intros i [? ->]%H. field. lra. }
    split; [now apply sum_nonneg|]. intros zero i Hi.
    enough (x i / q i = x 0%Z / q 0%Z) as <- by (field; now apply Rgt_not_eq, Hq).
    revert i Hi. apply upward; [easy|]. intros i Hi <-. apply Rminus_diag_uniq, Rsqr_0_uniq.
    generalize (sum_term_le term _ _ i nonneg ltac:(lia)) (nonneg i ltac:(lia)) (weight_pos i ltac:(lia)).
    rewrite zero. unfold term. set (square := Rsqr _). nra.
  Qed.

  Variable u : R.
  Hypothesis Hu : 0 < u.

  Definition form (x y : Z -> R) : R := pairing x (acts N (I_minus_uS N u) y).

  Lemma form_expanded x y : form x y = (1 + u) * pairing x y + - u * pairing x (acts N B y).
  Proof. apply pairing_linear. intros. now apply acts_I_minus_uS. Qed.

  Lemma form_symmetric x y : form x y = form y x.
  Proof. rewrite !form_expanded, pairing_B_symmetric, (pairing_ext x y y x); auto using Rmult_comm. Qed.

  Lemma form_pos x i : (0 <= i <= N)%Z -> 0 <= form x x /\ (x i <> 0 -> 0 < form x x).
  Proof.
    intros Hi. destruct (ground_state (fun k => matrix_C N k 0) (fun _ => 1) x) as [excess _].
    { intros k Hk. split; [rewrite C_first_column by lia; now apply binomial_pos|].
      etransitivity; [apply (B_on_C N HN k 0); lia|]. unfold eigenvalue. lra. }
    rewrite (pairing_ext x _ x x) in excess by (intros; ring).
    pose proof (pairing_term x x i (fun k _ => Rle_0_sqr (x k)) Hi) as term.
    assert (pairing x x <= form x x) by (rewrite form_expanded; nra). split; [lra|].
    intros Hx. generalize (Rdiv_lt_0_compat _ _ (Rsqr_pos_lt _ Hx) (binomial_pos N i Hi)). unfold Rsqr. lra.
  Qed.
End Pairing.

Section Equilibrium.
  Variables (N : Z) (r : Z -> R) (mu lambda : R) (p : Z -> R).
  Hypotheses (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium (crow_kimura N r mu mu) lambda p)
    (Hlambda : 0 < lambda).
  Local Notation B := (matrix_B N).
  Local Notation u := (mu / lambda).
  Local Notation G := (I_minus_uS N u).
  Local Notation FR := (product N (matrix_F N u) (diag r)).
  Local Notation form := (@form N u).
  Local Notation selection x y := (@pairing N x (fun i => r i * y i)).

  Let N_nonneg : (0 <= N)%Z := ltac:(lia).
  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).
  Let Hu : 0 < u := Rdiv_lt_0_compat _ _ Hmu Hlambda.

  Lemma B_on_p i : (0 <= i <= N)%Z -> acts N B p i = (lambda + mu - r i) / mu * p i.
  Proof.
    intros Hi. transitivity ((from_below (crow_kimura N r mu mu) p i + from_above (crow_kimura N r mu mu) p i) / mu).
    - rewrite acts_B by easy. unfold from_below, from_above. simpl. compare_classes; push_IZR; field; lra.
    - rewrite (balance He i Hi). simpl. field. lra.
  Qed.

  Lemma acts_FR x i : acts N FR x i = acts N (matrix_F N u) (fun k => r k * x k) i.
  Proof. rewrite acts_product by easy. apply acts_same; [easy|]. intros. now apply acts_diag. Qed.

  (** lambda p = F R p *)
  Theorem equilibrium_by_F i : (0 <= i <= N)%Z -> acts N FR p i = lambda * p i.
  Proof.
    rewrite acts_FR. revert i. apply (acts_inverse N_nonneg _ G (fun i => lambda * p i)); [now apply inverse_is_F|].
    intros i Hi. transitivity (lambda * acts N G p i).
    - rewrite !acts_sum by easy. apply sum_multiple. intros. ring.
    - rewrite acts_I_minus_uS, B_on_p by easy. field. lra.
  Qed.

  (** (A.3): lambda p is the sum of u^k / (1 + u)^(k + 1) B^k R p. *)
  Theorem equilibrium_by_series i :
    (0 <= i <= N)%Z ->
    infinite_sum (fun k => u ^ k / (1 + u) ^ (k + 1) * acts N (matrix_power N B k) (fun j => r j * p j) i)
      (lambda * p i).
  Proof.
    intros Hi. rewrite <- equilibrium_by_F, acts_FR, acts_sum by easy. eapply limit_ext; [| |reflexivity].
    - apply (limit_sum (fun n j => sum_f_R0 (fun k => u ^ k / (1 + u) ^ (k + 1) * matrix_power N B k i j) n *
        (r j * p j))).
      intros j Hj. apply CV_mult; [now apply series_of_F | apply limit_constant].
    - induction n as [|n IH]; cbn [sum_f_R0]; rewrite <- ?IH, acts_sum, <- sum_scal, <- ?sum_plus by easy;
        apply sum_ext; intros; ring.
  Qed.

  Lemma selection_symmetric x y : selection x y = selection y x.
  Proof. apply pairing_ext. intros. ring. Qed.

  Lemma selection_form a b x v w :
    (forall i, (0 <= i <= N)%Z -> acts N FR x i = a * v i + b * w i) ->
    forall y, selection y x = a * form y v + b * form y w.
  Proof.
    intros H y. apply pairing_linear. intros i Hi.
    rewrite <- (acts_inverse N_nonneg G (matrix_F N u) (fun k => r k * x k) (fun k => a * v k + b * w k)); [| | |easy].
    - rewrite !acts_sum by easy. apply sum_linear. intros. ring.
    - now apply inverse_is_F.
    - intros k Hk. now rewrite <- acts_FR, H.
  Qed.

  Lemma selection_le x :
    selection x x <= lambda * form x x /\
    (selection x x = lambda * form x x -> forall i, (0 <= i <= N)%Z -> x i = x 0%Z / p 0%Z * p i).
  Proof.
    destruct (ground_state HN p (fun i => (lambda + mu - r i) / mu) x) as [sign zero].
    { intros i Hi. split; [now apply He | now apply B_on_p]. }
    set (excess := _ - _) in sign, zero. assert (lambda * form x x - selection x x = mu * excess).
    { unfold excess. rewrite form_expanded by easy.
      rewrite (pairing_linear ((lambda + mu) / mu) (- / mu) x (fun i => _ / mu * x i) x (fun i => r i * x i));
        intros; field; lra. }
    split; [|intros ?; apply zero]; nra.
  Qed.

  (** Every eigenvalue of F R is real and at most lambda, and not negative if no fitness is. The eigenvectors for lambda
      are the multiples of p. *)
  Theorem dominant_eigenvalue alpha beta x y :
    complex_eigenpair N FR alpha beta x y ->
    beta = 0 /\ alpha <= lambda /\
    ((forall i, (0 <= i <= N)%Z -> 0 <= r i) -> 0 <= alpha) /\
    (alpha = lambda -> exists a b, forall i, (0 <= i <= N)%Z -> x i = a * p i /\ y i = b * p i).
  Proof.
    intros [(k & Hk & nonzero) H].
    assert (on_x := selection_form alpha (- beta) x x y ltac:(intros i [-> _]%H; ring)).
    assert (on_y := selection_form beta alpha y x y ltac:(now intros i [_ ->]%H)).
    assert (pos : 0 < form x x + form y y).
    { destruct (form_pos HN u Hu x k Hk) as [? Hx], (form_pos HN u Hu y k Hk) as [? Hy], nonzero as [?%Hx | ?%Hy];
        lra. }
    assert (beta = 0) as ->.
    { generalize (selection_symmetric x y). rewrite on_x, on_y, (form_symmetric HN u y x). nra. }
    destruct (selection_le x) as [below_x only_x], (selection_le y) as [below_y only_y].
    specialize (on_x x). specialize (on_y y). split; [easy|]. split; [nra|]. split.
    - intros Hr. assert (nonneg : forall v, 0 <= selection v v).
      { intros v. eapply Rle_trans; apply (@pairing_term N v (fun i => r i * v i) k); try easy; intros i ?%Hr; nra. }
      generalize (nonneg x) (nonneg y). nra.
    - intros ->. exists (x 0%Z / p 0%Z), (y 0%Z / p 0%Z). split; [apply only_x | apply only_y]; easy || lra.
  Qed.

  (** Nor does p begin a Jordan chain, so lambda is a simple eigenvalue. *)
  Theorem eigenvalue_simple v : ~ forall i, (0 <= i <= N)%Z -> acts N FR v i = lambda * v i + p i.
  Proof.
    intros H. generalize (selection_symmetric p v).
    rewrite (selection_form lambda 1 v v p), (selection_form lambda 0 p p p), (form_symmetric HN u v p);
      [| intros i Hi; rewrite ?equilibrium_by_F, ?H by easy; ring ..].
    destruct (form_pos HN u Hu p 0 ltac:(lia)) as [_ pos]. pose proof (frequency_pos He 0 ltac:(simpl; lia)). lra.
  Qed.
End Equilibrium.
