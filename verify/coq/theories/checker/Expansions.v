(** Taylor models: polynomials in t, for -1 <= t <= 1, whose coefficients are intervals.

    A coefficient may take another value at each t. So whatever is cut off joins the last coefficient that is kept. *)

From Coq Require Export List.
From CrowKimura Require Export Intervals.
Import ListNotations.

Notation expansion := (list interval).

Fixpoint expands (t v : R) (P : expansion) : Prop :=
  match P with
  | [] => v = 0
  | C :: Q => exists c w, c ∈ C /\ expands t w Q /\ v = c + t * w
  end.

Fixpoint polynomial (coefficients : list float) (t : R) : R :=
  match coefficients with [] => 0 | c :: rest => c + t * polynomial rest t end.

Definition excludes_zero X := is_pos (lo X) || is_pos (lo (opp X)).

Lemma excludes_zero_ok {x X} : x ∈ X -> excludes_zero X = true -> x <> 0.
Proof. intros H. destruct (opp_ok _ _ H), H. unfold excludes_zero. do 2 case is_pos_spec; (easy || lra). Qed.

Lemma positive_ok {x X} : x ∈ X -> is_pos (lo X) = true -> 0 < x.
Proof. intros []. case is_pos_spec; [lra | easy]. Qed.

Lemma nonneg_ok {x X} : x ∈ X -> is_nonneg (lo X) = true -> 0 <= x.
Proof. intros []. case is_nonneg_spec; [lra | easy]. Qed.

Section Expansions.
  Variable bits : bigZ.

  Fixpoint values (T : interval) (P : expansion) : interval :=
    match P with [] => integer 0 | [C] => C | C :: Q => add bits C (mul bits T (values T Q)) end.

  Definition range := values (integers (-1) 1).

  Fixpoint cut (degree : nat) (P : expansion) : expansion :=
    match P, degree with [], _ => [] | _, O => [range P] | C :: Q, S n => C :: cut n Q end.

  Fixpoint added (P Q : expansion) : expansion :=
    match P, Q with [], _ => Q | _, [] => P | C :: P, D :: Q => add bits C D :: added P Q end.

  Definition negated : expansion -> expansion := map opp.
  Definition less P Q := added P (negated Q).
  Definition scaled C : expansion -> expansion := map (mul bits C).

  Fixpoint product (degree : nat) (P Q : expansion) : expansion :=
    match P, degree with
    | [], _ => []
    | _, O => [mul bits (range P) (range Q)]
    | C :: P, S n => let Q := cut degree Q in added (scaled C Q) (integer 0 :: product n P Q)
    end.

  (** Each term of the quotient is a guess, and what the guess leaves of the dividend joins it. *)
  Fixpoint long_division (divisor : interval) (degree : nat) (P Q : expansion) : option expansion :=
    match P, degree with
    | [], _ => Some []
    | _, O => let? C := div bits (range P) divisor in Some [C]
    | C :: _, S n =>
        let? guess := div bits C (hd C Q) in
        let Q := cut degree Q in
        match less P (scaled (point (lo guess)) Q) with
        | [] => None
        | D :: rest =>
            let? E := div bits D divisor in
            let? others := long_division divisor n rest Q in Some (add bits (point (lo guess)) E :: others)
        end
    end.

  Definition quotient degree P Q := let D := range Q in require excludes_zero D in long_division D degree P Q.

  Fixpoint repeated_product degree P (n : positive) :=
    match n with
    | xH => P
    | xO k => let Q := repeated_product degree P k in product degree Q Q
    | xI k => let Q := repeated_product degree P k in product degree P (product degree Q Q)
    end.

  Definition whole_power degree P (n : Z) :=
    match n with
    | Z0 => Some [integer 1]
    | Zpos k => Some (repeated_product degree P k)
    | Zneg k => quotient degree [integer 1] (repeated_product degree P k)
    end.

  Definition greater P Q :=
    let lead := range (less Q P) in if is_nonneg (lo lead) then Q else added P [maximum lead (integer 0)].

  Fixpoint composed degree (coefficients : list float) (P : expansion) : expansion :=
    match coefficients with [] => [] | c :: rest => added [point c] (product degree P (composed degree rest P)) end.

  Context {t : R}.
  Local Notation "v ≈ P" := (expands t v P) (at level 70).

  Lemma expands_eq {v P} u : v ≈ P -> u = v -> u ≈ P.
  Proof. now intros ? ->. Qed.

  Lemma cons_ok c C w Q : c ∈ C -> w ≈ Q -> c + t * w ≈ C :: Q.
  Proof. now exists c, w. Qed.

  Lemma constant_ok c C : c ∈ C -> c ≈ [C].
  Proof. exists c, 0. repeat split; (apply H || ring). Qed.

  Lemma polynomial_ok coefficients : polynomial coefficients t ≈ map point coefficients.
  Proof. induction coefficients; [easy | now apply cons_ok; [apply point_ok|]]. Qed.

  Lemma values_ok T P : t ∈ T -> forall v, v ≈ P -> v ∈ values T P.
  Proof.
    intros HT. induction P as [|C Q IH]; [intros v ->; apply integer_ok|]. intros v (c & w & Hc & Hw & ->).
    destruct Q; [now rewrite Hw, Rmult_0_r, Rplus_0_r | apply add_ok, mul_ok; auto].
  Qed.

  Lemma added_ok P : forall Q u v, u ≈ P -> v ≈ Q -> u + v ≈ added P Q.
  Proof.
    induction P as [|C P IH]; intros Q u v Hu Hv; [now rewrite Hu, Rplus_0_l|].
    destruct Q as [|D Q]; [now rewrite Hv, Rplus_0_r|].
    destruct Hu as (c & u' & ? & ? & ->), Hv as (d & v' & ? & ? & ->).
    exists (c + d), (u' + v'). split; [now apply add_ok | split; [auto | ring]].
  Qed.

  Lemma map_ok k G P : (forall c C, c ∈ C -> k * c ∈ G C) -> forall v, v ≈ P -> k * v ≈ map G P.
  Proof.
    intros HG. induction P as [|C P IH]; [intros v ->; apply Rmult_0_r|]. intros v (c & w & ? & ? & ->).
    exists (k * c), (k * w). split; [auto | split; [auto | ring]].
  Qed.

  Lemma negated_ok v P : v ≈ P -> - v ≈ negated P.
  Proof.
    replace (- v) with (-1 * v) by ring. apply map_ok. intros c C. replace (-1 * c) with (- c) by ring. apply opp_ok.
  Qed.

  Lemma less_ok u v P Q : u ≈ P -> v ≈ Q -> u - v ≈ less P Q.
  Proof. intros. now apply added_ok, negated_ok. Qed.

  Lemma scaled_ok c C v P : c ∈ C -> v ≈ P -> c * v ≈ scaled C P.
  Proof. intros H. apply map_ok. intros. now apply mul_ok. Qed.

  Hypothesis Ht : -1 <= t <= 1.

  Lemma range_ok {v P} : v ≈ P -> v ∈ range P.
  Proof. apply values_ok. unfold inside. cbn [integers lo hi]. now rewrite !whole_real, !BigZ.spec_of_Z. Qed.

  Lemma cut_ok n : forall P v, v ≈ P -> v ≈ cut n P.
  Proof.
    induction n as [|n IH]; intros [|C P] v H; try easy; [now apply constant_ok, range_ok|].
    destruct H as (c & w & ? & ? & ->). apply cons_ok; auto.
  Qed.

  Lemma product_ok n : forall P Q u v, u ≈ P -> v ≈ Q -> u * v ≈ product n P Q.
  Proof.
    induction n as [|n IH]; intros [|C P] Q u v Hu Hv; try (rewrite Hu; apply Rmult_0_l).
    - apply constant_ok, mul_ok; now apply range_ok.
    - destruct Hu as (c & w & ? & ? & ->). apply (cut_ok (S n)) in Hv.
      replace (_ * v) with (c * v + (0 + t * (w * v))) by ring.
      apply added_ok; [now apply scaled_ok | apply cons_ok; [apply integer_ok | auto]].
  Qed.

  Lemma quotient_ok n {P Q u v} : u ≈ P -> v ≈ Q -> whenever (quotient n P Q) (expands t (u / v)).
  Proof.
    intros Hu Hv. pose proof (range_ok Hv) as HD. apply whenever_require. intros signed%(excludes_zero_ok HD).
    revert HD. generalize (range Q). intros D HD. revert P Q u Hu Hv.
    induction n as [|n IH]; intros [|C P] Q u Hu Hv; try (rewrite Hu; apply Rmult_0_l).
    - apply (whenever_bind (div_ok bits (range_ok Hu) HD)), constant_ok.
    - cbn [long_division]. destruct div as [guess|]; [cbn [bind] | easy]. apply (cut_ok (S n)) in Hv.
      generalize (less_ok _ _ _ _ Hu (scaled_ok _ _ _ _ (point_ok (lo guess)) Hv)).
      destruct less as [|E rest]; [easy|]. intros (e & w & He & Hw & same).
      apply (whenever_bind (div_ok bits He HD)). intros F HF. apply (whenever_bind (IH _ _ _ Hw Hv)). intros G HG.
      exists (lo guess + e / v), (w / v). split; [auto with enclosure | split; [easy|]].
      replace u with (lo guess * v + e + t * w) by lra. now field.
  Qed.

  Lemma whole_power_ok d {P v} n : v ≈ P -> whenever (whole_power d P n) (expands t (powerRZ v n)).
  Proof.
    intros H. assert (G : forall k, v ^ Pos.to_nat k ≈ repeated_product d P k).
    { induction k; [rewrite Pos2Nat.inj_xI | rewrite Pos2Nat.inj_xO | now rewrite pow_1];
        cbn [repeated_product Nat.mul pow]; rewrite Nat.add_0_r, pow_add; auto using product_ok. }
    destruct n; [apply constant_ok, (integer_ok 1) | apply G|].
    cbn [powerRZ]. rewrite <- (Rmult_1_l (/ _)). apply quotient_ok; [apply constant_ok, (integer_ok 1) | apply G].
  Qed.

  Lemma greater_ok u v P Q : u ≈ P -> v ≈ Q -> Rmax u v ≈ greater P Q.
  Proof.
    intros Hu Hv. pose proof (range_ok (less_ok _ _ _ _ Hv Hu)) as lead. unfold greater.
    destruct is_nonneg eqn:E; [apply (nonneg_ok lead) in E; now rewrite Rmax_right by lra|].
    replace (Rmax u v) with (u + Rmax (v - u) 0) by (unfold Rmax; repeat destruct Rle_dec; lra).
    apply added_ok, constant_ok, maximum_ok, integer_ok; easy.
  Qed.

  Lemma composed_ok n coefficients v P : v ≈ P -> polynomial coefficients v ≈ composed n coefficients P.
  Proof.
    intros H. induction coefficients; [easy|]. apply added_ok; [apply constant_ok, point_ok | now apply product_ok].
  Qed.
End Expansions.
