(** Perron and Frobenius for a matrix with no negative entry off its diagonal, irreducible or not, and the bounds of
    Collatz and Wielandt.

    With e > 0 added to every entry the matrix has a positive eigenvector, by Perron.v. As e shrinks, those eigenvectors
    and their eigenvalues have a cluster point. *)

From CrowKimura Require Export Matrices Sums.
From CrowKimura Require Import Perron Completeness.

(** However small e is, the set [F e] has a member. Doubly negated, for want of the excluded middle. *)
Definition recurs (F : R -> (Z -> R) -> Prop) := forall e, 0 < e -> ~ ~ exists z, F e z.
Definition nested (F : R -> (Z -> R) -> Prop) := forall d e z, d <= e -> F d z -> F e z.

Lemma cluster_value F k M : nested F -> recurs F -> (forall e z, F e z -> Rabs (z k) <= M) ->
  exists c, recurs (fun e z => F e z /\ Rabs (z k - c) <= e).
Proof.
  intros grows some bounded. set (E t := recurs (fun e z => F e z /\ t <= z k)).
  destruct (completeness E) as [c Hc].
  - exists M. intros t Ht. apply le_stable. intros no. apply (Ht 1 Rlt_0_1). intros (z & ?%bounded & ?).
    split_Rabs; lra.
  - exists (- M). intros e He no. apply (some e He). intros (z & Hz). apply no. exists z. split; [easy|].
    apply bounded in Hz. split_Rabs; lra.
  - exists c. intros e He none. apply (lub_nearly_attained E c e Hc He). intros (t & Ht & close).
    enough (c + e <= c) by lra. apply Hc. intros d Hd no. apply (Ht (Rmin d e)); [now apply Rmin_pos|].
    intros (z & Hz & above). destruct (Rle_dec (c + e) (z k)); [apply no | apply none]; exists z;
      (split; [eauto using Rmin_l, Rmin_r | split_Rabs; lra]).
Qed.

Lemma cluster_point F M first last : nested F -> recurs F ->
  (forall e z k, F e z -> (first <= k <= last)%Z -> Rabs (z k) <= M) ->
  exists c, recurs (fun e z => F e z /\ forall k, (first <= k <= last)%Z -> Rabs (z k - c k) <= e).
Proof.
  intros grows some. induction first as [a Ha | a Ha IH] using (range_ind last); intros bounded.
  - exists (fun _ => 0). intros e He no. apply (some e He). intros (z & Hz). apply no. exists z. split; [easy | lia].
  - destruct IH as (c & Hc); [intros; eapply bounded; [eassumption | lia]|].
    apply (cluster_value _ a M) in Hc as (x & Hx).
    + exists (fun k => if (k =? a)%Z then x else c k). intros e He no. apply (Hx e He). intros (z & [Hz later] & here).
      apply no. exists z. split; [easy|]. intros k Hk. case Z.eqb_spec; [now intros -> | intros; apply later; lia].
    + intros d e z Hd [Hz near]. split; [eauto | intros k ?%near; lra].
    + intros e z [Hz _]. apply (bounded e); [easy | lia].
Qed.

Lemma by_small_margins x K : (forall e, 0 < e -> ~ ~ x <= e * K) -> x <= 0.
Proof.
  intros H. apply Rnot_lt_le. intros pos. destruct (small_multiple K (x / 2)) as (e & He & small); [lra|].
  apply (H e He). generalize (small e). lra.
Qed.

Lemma sum_diagonal (d v : Z -> R) N i :
  (0 <= i <= N)%Z -> sum (fun j => (if (i =? j)%Z then d j else 0) * v j) 0 N = d i * v i.
Proof.
  intros Hi. rewrite (sum_around _ 0 i N Hi), Z.eqb_refl, !sum_zero by (intros; case Z.eqb_spec; [lia | lra]). ring.
Qed.

Section Reducible.
  Variables (N : Z) (T : Z -> Z -> R).
  Local Notation class i := (0 <= i <= N)%Z.
  Local Notation image v i := (sum (fun j => T i j * v j) 0 N).
  Hypothesis HN : (0 <= N)%Z.
  Hypothesis T_nonneg : forall i j, class i -> class j -> i <> j -> 0 <= T i j.

  Definition grows_at a y :=
    (forall i, class i -> 0 <= y i /\ a * y i <= image y i) /\ exists i, class i /\ 0 < y i.

  Lemma some_greatest (g : Z -> R) : exists k, class k /\ forall i, class i -> g i <= g k.
  Proof.
    apply (upward (fun n => exists k, class k /\ forall i, (0 <= i <= n)%Z -> g i <= g k) 0 N); [| |lia].
    - exists 0%Z. split; [lia|]. intros i Hi. replace i with 0%Z by lia. lra.
    - intros n Hn (k & Hk & top). destruct (Rle_dec (g (n + 1)%Z) (g k)); [exists k | exists (n + 1)%Z];
        (split; [lia|]); intros i Hi; (destruct (Z.eq_dec i (n + 1)) as [-> |]; [|generalize (top i ltac:(lia))]); lra.
  Qed.

  (** Look at the state where y is greatest against x. *)
  Lemma growth_at_most a y b x : grows_at a y -> (forall i, class i -> 0 < x i /\ image x i <= b * x i) -> a <= b.
  Proof.
    intros [Hy (i & Hi & pos)] Hx. destruct (some_greatest (fun i => y i / x i)) as (k & Hk & top).
    assert (E : forall j, class j -> y j = y j / x j * x j) by (intros j [? _]%Hx; field; lra).
    assert (Ht : 0 < y k / x k) by (eapply Rlt_le_trans, (top i Hi); apply Rdiv_lt_0_compat; [easy | now apply Hx]).
    pose proof (E k Hk) as tight. set (t := y k / x k) in *. assert (image y k <= t * image x k).
    { rewrite <- sum_scal. apply sum_le. intros j Hj. destruct (Z.eq_dec k j) as [<- | other]; [rewrite tight; lra|].
      assert (y j <= t * x j) by (generalize (E j Hj) (top j Hj) (Hx j Hj); nra).
      generalize (T_nonneg k j Hk Hj other). nra. }
    destruct (Hx k Hk) as [? row%(Rmult_le_compat_l t)]; [|lra]. generalize (Hy k Hk). rewrite tight. intros.
    apply Rmult_le_reg_r with (t * x k); [nra | lra].
  Qed.

  Lemma eigenvector_grows lambda v :
    (exists i, class i /\ v i <> 0) -> (forall i, class i -> image v i = lambda * v i) ->
    grows_at lambda (fun i => Rabs (v i)).
  Proof.
    intros (k & Hk & nonzero) rows. split; [|eauto using Rabs_pos_lt]. intros i Hi. split; [apply Rabs_pos|].
    assert (exists s, (s = 1 \/ s = -1) /\ Rabs (v i) = s * v i) as (s & sign & E).
    { split_Rabs; [exists (-1) | exists 1]; lra. }
    replace (lambda * Rabs (v i)) with (s * image v i) by (rewrite E, rows by easy; ring).
    rewrite <- sum_scal. apply sum_le. intros j Hj. destruct (Z.eq_dec i j) as [<- | other]; [rewrite E; lra|].
    generalize (T_nonneg i j Hi Hj other). destruct sign as [-> | ->]; split_Rabs; nra.
  Qed.

  Let norm (w : Z -> R) := sum (fun j => Rabs (w j)) 0 N.

  Lemma sums_close w z c e : (forall j, class j -> Rabs (z j - c j) <= e) ->
    Rabs (sum (fun j => w j * z j) 0 N - sum (fun j => w j * c j) 0 N) <= e * norm w.
  Proof.
    intros H. assert (one : forall z c, (forall j, class j -> Rabs (z j - c j) <= e) ->
      sum (fun j => w j * z j) 0 N <= sum (fun j => w j * c j) 0 N + e * norm w).
    { intros u v near. unfold norm. rewrite <- sum_scal, <- sum_plus. apply sum_le. intros j ?%near. split_Rabs; nra. }
    generalize (one z c H) (one c z ltac:(intros j; rewrite Rabs_minus_sym; apply H)). split_Rabs; lra.
  Qed.

  (** The equilibrium of T + d, for some small d. The entry -1 of [z] holds the eigenvalue. *)
  Let disturbed e z := exists d, 0 < d <= e /\ d <= 1 /\
    sum z 0 N = 1 /\ forall i, class i -> 0 < z i /\ image z i + d = z (-1)%Z * z i.

  Lemma disturbed_recurs : recurs disturbed.
  Proof.
    intros e He []. set (d := Rmin e 1). assert (Hd : 0 < d) by (apply Rmin_pos; lra).
    destruct (some_greatest (fun i => - T i i)) as (k & _ & top).
    set (B i j := T i j + d + if (i =? j)%Z then - T k k else 0).
    assert (pos : forall i j, class i -> class j -> 0 < B i j).
    { intros i j Hi Hj. unfold B. case Z.eqb_spec; [intros <-; generalize (top i Hi) | generalize (T_nonneg i j Hi Hj)];
        intros; [lra|]. enough (0 <= T i j) by lra. auto. }
    destruct (perron_vector N B HN) as (lambda & v & H); [auto using Rlt_le | eauto using mutate, stay |].
    assert (mass : 0 < sum v 0 N) by (apply sum_pos with 0%Z; [intros; now apply Rlt_le, H | lia | apply H; lia]).
    set (z i := if (i <? 0)%Z then lambda + T k k else / sum v 0 N * v i).
    assert (E : forall i, class i -> z i = / sum v 0 N * v i) by (intros; unfold z; case Z.ltb_spec; [lia | easy]).
    exists z, d. split; [split; [easy | apply Rmin_l]|]. split; [apply Rmin_r|].
    split; [rewrite (sum_ext _ _ _ _ E), sum_scal; field; lra|]. intros i Hi. destruct (H i Hi) as [Hv row].
    rewrite (E i Hi). split; [auto using Rmult_lt_0_compat, Rinv_0_lt_compat|].
    rewrite (sum_ext _ (fun j => / sum v 0 N * (T i j * v j))), sum_scal by (intros j ->%E; ring).
    rewrite (sum_ext _ (fun j => T i j * v j + d * v j + (if (i =? j)%Z then - T k k else 0) * v j)) in row
      by (intros; unfold B; ring).
    rewrite !sum_plus, sum_scal, (sum_diagonal (fun _ => _)) in row by easy.
    replace (image v i) with ((lambda + T k k) * v i - d * sum v 0 N) by lra. unfold z. simpl. field. lra.
  Qed.

  Lemma disturbed_share e z i : disturbed e z -> class i -> 0 < z i <= 1.
  Proof.
    intros (d & _ & _ & <- & H) Hi. split; [now apply H|]. apply sum_term_le; [intros; now apply Rlt_le, H | easy].
  Qed.

  Lemma disturbed_bounded : exists M, forall e z k, disturbed e z -> (-1 <= k <= N)%Z -> Rabs (z k) <= M.
  Proof.
    exists (Rmax 1 (sum (fun i => norm (T i) + 1) 0 N)). intros e z k Hz Hk.
    assert (share : forall i, class i -> Rabs (z i - 0) <= 1).
    { intros i ?%(disturbed_share e z i Hz). split_Rabs; lra. }
    destruct (Z.eq_dec k (-1)) as [-> |].
    - destruct Hz as (d & Hd & small & mass & H). eapply Rle_trans, Rmax_r.
      rewrite <- (Rmult_1_r (Rabs _)), <- mass at 1. rewrite <- sum_scal. apply sum_le. intros i Hi.
      generalize (sums_close (T i) z (fun _ => 0) 1 share) (H i Hi).
      rewrite (sum_zero (fun j => T i j * 0)) by (intros; ring). split_Rabs; lra.
    - eapply Rle_trans, Rmax_l. rewrite <- (Rminus_0_r (z k)). apply share. lia.
  Qed.

  Lemma top_eigenvector : exists lambda p,
    sum p 0 N = 1 /\ (forall i, class i -> 0 <= p i /\ image p i = lambda * p i) /\
    forall a y, grows_at a y -> a <= lambda.
  Proof.
    destruct disturbed_bounded as (M & bounded). destruct (cluster_point disturbed M (-1) N) as (c & Hc);
      [intros d e z ? (x & ? & ?); exists x; split; [lra | easy] | exact disturbed_recurs | easy |].
    assert (limit : forall x K, (forall e z, disturbed e z -> Rabs (z (-1)%Z - c (-1)%Z) <= e ->
                                  (forall i, class i -> Rabs (z i - c i) <= e) -> x <= e * K) -> x <= 0).
    { intros x K H. apply (by_small_margins x K). intros e He no. apply (Hc e He). intros (z & Hz & near).
      apply no, (H e z Hz); intros; apply near; lia. }
    assert (same : forall x y, Rabs (x - y) <= 0 -> x = y) by (intros; split_Rabs; lra).
    exists (c (-1)%Z), c. repeat split.
    - apply same, (limit _ (norm (fun _ => 1))). intros e z (d & _ & _ & mass & _) _ near%(sums_close (fun _ => 1)).
      rewrite !sum_scal, mass in near. split_Rabs; lra.
    - enough (- c i <= 0) by lra. apply (limit _ 1). intros e z Hz _ near.
      generalize (disturbed_share e z i Hz H) (near i H). split_Rabs; lra.
    - apply same, (limit _ (norm (T i) + 2 + Rabs (c (-1)%Z))). intros e z Hz rate near.
      pose proof (disturbed_share e z i Hz H). destruct Hz as (d & Hd & _ & _ & rows).
      assert (Rabs ((z (-1)%Z - c (-1)%Z) * z i) <= e) by (split_Rabs; nra).
      assert (Rabs (c (-1)%Z * (z i - c i)) <= Rabs (c (-1)%Z) * e).
      { rewrite Rabs_mult. apply Rmult_le_compat_l; auto using Rabs_pos. }
      generalize (sums_close (T i) z c e near) (rows i H). clear rate. set (size := Rabs (c (-1)%Z)) in *.
      clearbody size. split_Rabs; lra.
    - intros a y Hy. apply Rminus_le, (limit _ 1). intros e z (d & Hd & _ & _ & rows) rate _.
      enough (a <= z (-1)%Z) by (split_Rabs; lra). apply (growth_at_most a y _ z Hy). intros i ?%rows. lra.
  Qed.
End Reducible.

Definition cooperative (T : system) :=
  (0 <= last_state T)%Z /\ forall i j, state T i -> state T j -> i <> j -> 0 <= element T i j.
Definition times (T : system) (v : Z -> R) (i : Z) := sum (fun j => element T i j * v j) 0 (last_state T).

Theorem collatz_wielandt T lower y upper x :
  cooperative T -> (exists i, state T i /\ 0 < y i) ->
  (forall i, state T i -> 0 <= y i /\ lower * y i <= times T y i) ->
  (forall i, state T i -> 0 < x i /\ times T x i <= upper * x i) ->
  at_top_equilibrium T (fun lambda => lower <= lambda <= upper).
Proof.
  intros [HN HT] some Hy Hx. destruct (top_eigenvector _ _ HN HT) as (lambda & p & mass & rows & top).
  assert (E : forall g, over_states T g = sum g 0 (last_state T)) by exact (fun g => over_sum _ g HN).
  assert (grows : forall a v, eigenvector T a v -> grows_at (last_state T) (element T) a (fun i => Rabs (v i))).
  { intros a v [nonzero H]. apply eigenvector_grows; auto. intros. rewrite <- E. now apply H. }
  assert (Hp : eigenvector T lambda p).
  { split; [|intros; rewrite E; now apply rows]. destruct (some_greatest _ HN p) as (k & Hk & greatest).
    exists k. split; [easy|]. intros none. rewrite sum_zero in mass; [lra|].
    intros i Hi. generalize (greatest i Hi) (rows i Hi). lra. }
  exists lambda, p. rewrite E. split; [easy|]. split; [apply rows|]. repeat split; eauto.
  - now apply (top lower y).
  - exact (growth_at_most _ _ HN HT _ _ _ _ (grows _ _ Hp) Hx).
Qed.
